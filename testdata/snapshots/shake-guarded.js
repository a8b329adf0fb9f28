(function () {
function List () {}
if (typeof Symbol !== 'undefined') List.prototype.values = function () {};
if (typeof window !== 'undefined') List.prototype.show = function () {};
const Base = typeof HTMLElement !== 'undefined' ? HTMLElement : class {};
var Widget = (0, class extends Base {});
var hasValues = !!List.prototype.values;
var isArray = Array.isArray;
console.log('only-live', Object.keys(List.prototype), hasValues, new Widget().fromHost, isArray([]));
})();
