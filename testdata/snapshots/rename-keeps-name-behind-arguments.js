(function () {
function describe$1 (list) { return list.callee.name }
function aliased () { var a = arguments; return a.callee.name }
function passed () { return describe$1(arguments) }
function keyed (key) { return arguments[key].name }
function asThis () { return arguments[0]() }
var stored = function () { return (() => describe$1(arguments))() };
console.log(aliased(), passed(), keyed('callee'), asThis(function () { return describe$1(this) }), stored());
var aliased$1 = function aliased () { var a = arguments; return a.callee.name };
var passed$1 = function passed () { return describe$1(arguments) };
var keyed$1 = function keyed (key) { return arguments[key].name };
var asThis$1 = function asThis () { return arguments[0]() };
var stored$1 = { stored: function () { return (() => describe$1(arguments))() } }.stored;
console.log(aliased$1(), passed$1(), keyed$1('callee'), asThis$1(function () { return describe$1(this) }), stored$1());
console.log((function () { "use strict"; return this })());
})();
