(function () {
const key = (() => typeof Symbol === 'function' && Symbol.observable || '@@observable')();
class Stream { [key] () { return this } }
class Replaced { [key] () { return 'first' } '@@observable' () { return 'second' } }
var stream = new Stream();
console.log(stream[key]() === stream, typeof stream['@@observable'], Object.keys(Stream.prototype), new Replaced()['@@observable']());
})();
