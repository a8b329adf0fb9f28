(function () {
var __extends = void 0 || (function () {
  var link = function (d, b) {
    link = Object.setPrototypeOf || ({ __proto__: [] } instanceof Array && function (d, b) { d.__proto__ = b })
    return link(d, b)
  }
  return function (d, b) {
    if (typeof b !== 'function') throw new TypeError('no parent')
    link(d, b)
    d.prototype = Object.create(b.prototype)
  }
})();
function Animal () {}
Animal.kind = 'animal';
Animal.prototype.speak = function () { return this.sound };
var Cat$1 = (function () { __extends(Cat, Animal); function Cat () { this.sound = 'meow' } return Cat })();
var __extends$1 = void 0 || (function () {
  var link = function (d, b) {
    link = Object.setPrototypeOf || ({ __proto__: [] } instanceof Array && function (d, b) { d.__proto__ = b })
    return link(d, b)
  }
  return function (d, b) {
    if (typeof b !== 'function') throw new TypeError('no parent')
    link(d, b)
    d.prototype = Object.create(b.prototype)
  }
})();
var Dog$1 = (function () { __extends$1(Dog, Animal); function Dog () { this.sound = 'woof' } return Dog })();
var __extends$2 = void 0 || (function () {
  var link = function (d, b) {
    link = Object.setPrototypeOf || ({ __proto__: [] } instanceof Array && function (d, b) { d.__proto__ = b })
    return link(d, b)
  }
  return function (d, b) {
    if (typeof b !== 'function') throw new TypeError('no parent')
    link(d, b)
    d.prototype = Object.create(b.prototype)
  }
})();
var make = (0, function () { function Late () {} __extends$2(Late, Animal); return Late });
console.log(Cat$1.kind, Dog$1.kind, new Cat$1().speak(), new Dog$1().speak(), make().kind);
})();
