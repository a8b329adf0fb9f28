(function () {
(function () { "use strict"; try { Object.freeze({}).x = 1 } catch (e) { console.log('strict', e.name) }
})();
Object.freeze({}).x = 1;
console.log('sloppy', (function (a) { a = 2; return arguments[0] })(1));
(function () { "use strict"; try { undeclared = 1 } catch (e) { console.log('strict again', e.name) }
})();
})();
