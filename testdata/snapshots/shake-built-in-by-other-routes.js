(function () {
var hooks = {};
hooks.extend = function (prototype) {};
var mix = (0, function (target, source) { for (const key in source) target[key] = source[key] });
Object.assign(hooks, { extend (prototype) { prototype.replaced = true } });
({})['__proto__'].quoted = true;
const { __proto__: fromPattern } = {};
fromPattern.pattern = true;
var key = '__proto__';
JSON.parse('{}')[key].constant = true;
hooks.extend(Object.getPrototypeOf(JSON.parse('{}')));
new Map([[1, JSON.parse('{}').constructor.prototype]]).forEach(p => mix(p, { mixed: true }));
const options = {};
if (options.quoted) console.log('quoted');
if (options.pattern) console.log('pattern');
if (options.constant) console.log('constant');
if ('replaced' in options) console.log('replaced');
console.log(options.mixed ? 'mixed' : 'plain');
})();
