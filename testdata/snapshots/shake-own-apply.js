(function () {
var app = {};
function curry (fn) { return function () { return fn.apply(this, arguments) } }
function g () {}
app.x = 1;
app.f = curry(g);
globalThis.run = function () { return app.f() };
Object.assign(g, { apply: function (receiver) { return receiver.x } });
console.log(run());
})();
