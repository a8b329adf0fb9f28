(function () {
var unused = console.log('still runs');
var used = 1;
var o = { get g () { console.log('getter runs') } };
var alsoUnused = o.g;
console.log(used);
})();
