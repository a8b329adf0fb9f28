(function () {
"use strict";
var a = (0, function () { return typeof this });
console.log(a(), (function () { return typeof this })());
})();
