(function () {
var f$1, unset;
var f = 1, log = console.log;
f++;
var arrow = {};
class A {
  x = f$1 = { f: () => {} }.f;
  ['y'] = 1
}
if (window) {
  arrow = (0, () => { console.log(new A(), f$1.name) });
  /* a comment */ (console.log)('after an arrow function')
};
arrow();
(function () { "use strict"; try { missing = 1 } catch (error) {
   unset;
  (console.log)(error.name, unset)
}
})();
function folded (a) {
  0, "object" === 'undefined' && 0;
  (log)('after a dead increment')
  var g = "object" === 'object' ? a : 0; // a comment
  [g].forEach(x => log(x))
}
folded(f);
undeclared = 1;
})();
