(function () {
var m_module = { exports: {} };
m_module['exp' + 'orts'] = { v: Object.keys(m_module), replace: function () { m_module.exports = 'new' } };
var m = m_module.exports;
console.log(m.v);
m.replace();
console.log(m_module.exports);
})();
