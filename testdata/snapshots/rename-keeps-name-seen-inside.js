(function () {
var K = class { static { console.log(this.name) } };
var K$1 = { K: class { static x = console.log(this.name) } }.K;
})();
