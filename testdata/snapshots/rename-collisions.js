(function () {
var v$1 = 0;
let l$1 = 0;
const c$1 = 0;
function f$1 () { return 0 }
let K$1 = class K { static n () { return 0 } };
var v = 1;
let l = 2;
const c = 3;
function f () { return 4 }
class K { static n () { return 5 } }
var a = [v, l, c, f(), K.n()];
console.log(a, v$1, l$1, c$1, f$1(), K$1.n());
})();
