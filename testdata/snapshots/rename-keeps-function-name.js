(function () {
function Thing () {}
class Err extends Error {}
var arrow = () => {}, anon = function () {};
var Thing$1 = function Thing () {};
let Err$1 = class Err extends Error {};
var arrow$1 = { arrow: () => {} }.arrow, anon$1 = { anon: function () {} }.anon;
var other = [Thing$1.name, new Err$1().constructor.name, arrow$1.name, anon$1.name];
var unnamed = (0, function () {});
console.log(other, Thing.name, Err.name, arrow.name, anon.name, unnamed.name);
})();
