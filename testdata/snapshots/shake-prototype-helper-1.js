(function () {
function extend (to, from) { for (var key in from) to[key] = from[key] }
extend(Function.prototype, { enable: function () { this.enabled = true } });
function Widget () {}
Widget.enable();
if (Widget.enabled) console.log('enabled');
console.log('done');
})();
