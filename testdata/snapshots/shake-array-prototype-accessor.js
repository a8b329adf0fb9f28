(function () {
var calls = [];
Object.defineProperty(Array.prototype, 'mark', { get: function () { calls.push('get') } });
Object.defineProperty(Array.prototype, '2', { set: function (value) { calls.push('set ' + value) }, configurable: true });
for ([0, 0][2] in { key: 1 }) ;
var unused = [1].mark;
delete Array.prototype[2];
console.log('calls: ' + calls.join());
})();
