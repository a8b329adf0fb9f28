(function () {
function Base () {}
var variants = [/*#__PURE__*/ Object.assign(Base, { size: 5 })];
console.log(Base.size);
})();
