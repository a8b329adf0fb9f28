(function () {
Object.defineProperty(Array.prototype, 'last', { get: function () { return this[this.length - 1] }, configurable: true });
var item = {};
item.name = 'only';
var list = [item];
var top = list.last;
console.log(top.name);
})();
