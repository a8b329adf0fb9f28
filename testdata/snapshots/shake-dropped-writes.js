(function () {
var a, a$1, a$2, a$3, b$1, a$4;
console.log('prop-effect');
var o = {}, p = {y: 1};
var t = {a: Object.assign(o, p).y};
console.log(o.y);
console.log('pattern-literal2');
function f(){}
({a} = {a: f});
var b = [a];
a = 0;
console.log(b);
console.log('clear-second');
if (true) { a$4 = 1; a$4 = void 0 };
console.log(a$4);
console.log('clear-untaken');
if (false) {} else b$1 = 1;
var set = (0, function(v){ a$3 = v });
set(window);
console.log(a$3 === window, b$1);
console.log('clear-default');
[a$2 = void 0] = [1];
console.log(a$2);
console.log('clear-twice');
(a$1 = {}).x = a$1 = void 0;
console.log(a$1);
})();
