(function () {
var stub = (0, class {
  constructor (target) { this.target = target }
  replace (key) {
    var real = this.target[key]
    this.target[key] = function () { console.log('called', key) }
    this.restore = () => { this.target[key] = real }
  }
});
var math = new stub(Math);
math.replace('tan');
var tag = (0, function (C) { C.prototype.tag = function () { this.tagged = true } });
new Map([[1, Function]]).forEach(tag);
var slope = Math.tan(1);
function Widget () {}
Widget.tag();
if (Widget.tagged) console.log('tagged');
math.restore();
})();
