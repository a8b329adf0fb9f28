(function () {
function Flag () {}
Flag.prototype.label = 'flag';
var flag = Reflect.construct(Boolean, [], Flag);
console.log(flag.label);
})();
