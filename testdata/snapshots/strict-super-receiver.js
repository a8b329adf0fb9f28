(function () {
var strict = { kind: function () { "use strict"; return this } };
console.log(strict.kind.call(1));
var o = { m () { return typeof super.kind() }, __proto__: strict };
console.log(o.m.call(1));
})();
