(function () {
Object.defineProperty(Symbol, 'observable', { value: 'observable' });
var key = typeof Symbol === 'function' && Symbol.observable || '@@observable';
var stream = {};
stream[key] = 'subscribed';
console.log(stream.observable);
})();
