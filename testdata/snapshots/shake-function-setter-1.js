(function () {
Object.defineProperty(Function.prototype, 'role', { set: function (value) { console.log('role', value) }, configurable: true });
function Widget () {}
Widget.role = 'button';
console.log('done');
})();
