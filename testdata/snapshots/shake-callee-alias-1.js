(function () {
function f () { var args = arguments; return args.callee.tag }
f.tag = 'kept';
console.log(f());
})();
