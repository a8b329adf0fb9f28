(function () {
var strict2;
var strict = (0, function () { "use strict"; return (function () { return typeof this })() });
var sloppy = (0, function () { return (function () { return typeof this })() });
(function () { "use strict"; (strict2 = (0, function (a = 1) { try { Object.freeze({}).x = a; return 'silent' } catch (e) { return e.name } })); })();
console.log(strict(), sloppy(), strict2());
})();
