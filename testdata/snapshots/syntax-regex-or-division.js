(function () {
var a = 8, g = 2;
var a$1 = 6, g$1 = 3, out = [];
if (a$1) /a require('x') '/g.test('') || out.push(1);
out.push(a$1++ / g$1 / 1, { v: 6 }.v / g$1, `${a$1}/${/[/`]/.source}`);
/a/g.test('a') && out.push(a$1);
console.log(out, a / g / 1);
})();
