(function () {
var hasSymbol = typeof Symbol === 'function';
var support = { map: typeof Map === 'function' }, hasMap = support.map;
var isNative = true, cache = typeof Map === 'function' ? new Map() : (isNative = false, { size: 0 });
function report () {
  var count = 0
  if (false) { var count; } else console.log('only-live')
  false && 0
  ;(function () { console.log(count, hasMap ? 'map' : 'no map', isNative || 'fallback', cache.size) })()
  console.log(hasSymbol ? 'symbols' : 'no symbols', false ? 0 : 'quiet')
}
setTimeout(report);
})();
