(function () {
console.log('start');
globalThis.config = { level: 3 };
var reader = config.level;
console.log('middle', reader);
console.log('last');
})();
