(function () {
var count = 'app', x = 'app';
let count$1 = 1_000n;
var x$1 = null;
x$1 ??= 2;
class C { static #p = count$1; count = x$1; static { var x = 5; C.s = x } static has (o) { return #p in o } async * gen () { for await (const x of []) yield x } }
var modern = [String(count$1), x$1, new C().count, C.s, C.has(C), /[\p{L}--[a-z]]/v.test('A')];
console.log(modern, count, x);
})();
