(function () {
var kindOf_exports = {};
var kindOf$2 = kindOf_exports;
function kindOf (o) {
  return kindOf$2 = kindOf = typeof Symbol === 'function' ? function (o) { return typeof o } : function (o) { return o && o.isSymbol ? 'symbol' : typeof o },
    kindOf$2.default = kindOf$2, kindOf(o)
}
kindOf$2 = kindOf;
var kindOf$1 = kindOf$2;
console.log(kindOf$1('a'), kindOf$1(Symbol.iterator));
function watched (o) { return watched$2 = watched = function (o) { return o }, watched(o) }
var watched$2 = watched;

var watched$1 = watched$2, ignored = { kind: watched$1(1) };
console.log(watched$2 === watched$1);
var flipped = false;
function get (o) { return get = flipped ? function (o) { return 'late' } : function (o) { return 'early' }, get(o) }
var get$1 = (0, function (o) { return get(o) });
var flip = (0, function () { flipped = true });
var alsoIgnored = { first: get$1(1) };
flip();
console.log(get$1(1));
})();
