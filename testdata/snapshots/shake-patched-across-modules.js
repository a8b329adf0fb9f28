(function () {
var root = Function('return this')();
var spy = (0, function (object, key) {
  var real = object[key]
  object[key] = function () { console.log('called', key) }
  return function () { object[key] = real }
});
var getter = (0, function (object, key) {
  Object.defineProperty(object, key, { get: function () { console.log('read', key) }, configurable: true })
});
var restore = [
  spy(root, 'WeakSet'),
  spy(Math, 'tan'),
  spy(Object.getPrototypeOf([]), 'reverse')
];
[Error, Date].forEach(function (C) { getter(C.prototype, 'mark') });
var set = new WeakSet();
var slope = Math.tan(1);
var list = [1, 2].reverse();
var mark = Error.prototype.mark;
restore.forEach(function (undo) { undo() });
})();
