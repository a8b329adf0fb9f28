(function () {
var a = 'A', b = 'B', rest = 'R';
var { a: a$1, b: b$1 = 2, ...rest$1 } = { a: 1, z: 26 };
({ a: a$1 = 9 } = {});
a: for (var [b$1] of [[3]]) { continue a };
var p = { a: a$1, b: b$1, rest: rest$1, t: `${a$1}${`${b$1}`}`, m: { a () { return a$1 }, get b () { return b$1 }, [a$1]: 1 }.a() };
console.log(p, { a, b, rest });
})();
