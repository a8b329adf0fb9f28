package flow

import (
	"slices"
	"strconv"

	"github.com/packflat/packflat/internal/facts/origin"
	"github.com/packflat/packflat/internal/facts/standard"
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// This file follows values into and out of the program's own functions.

// A position is the index of an argument, or one of these.
const (
	asThis      = -1
	anyPosition = -2
)

// inCall follows the value of r, which is the callee or an argument of the call at site.
func (f *tracker) inCall(site origin.Place, r syntax.Ref, v value) {
	call := origin.CallAt(site)
	switch {
	case site.Syntax().A == r:
		f.called(call, v)
	case v.isMethod():
		f.record.escapeByName(site, v)
	case r == call.This:
		f.pass(call, asThis, v)
	case r == site.Module.At(call.This).Next && r != call.Arguments: // f.apply(null, r)
		if key, inner := v.unwrap(); v.isContainer() {
			f.pass(call, positionOf(key), inner)
		}
	default:
		index, certain := site.Module.Position(call.Arguments, r)
		if !certain {
			index = anyPosition
		}
		f.pass(call, index, v)
	}
}

func positionOf(key string) int {
	if index, err := strconv.Atoi(key); err == nil && index >= 0 {
		return index
	}
	return anyPosition
}

// called follows a function to its result.
func (f *tracker) called(call origin.Call, function value) {
	switch key, result := function.unwrap(); {
	case key == returned:
		f.reach(call.Site, result)
	case key == "prototype" && result.isContainer(): // the instance inherits its contents
		f.record.escape(call.Site, function)
	case !function.isContainer() && yieldsStandard(function.object):
		f.startAtCall(function.object, call)
	}
}

// asReceiver follows v into v.method(…).
func (f *tracker) asReceiver(call origin.Call, methods []origin.Value, v value) {
	for _, m := range methods {
		method, _ := m.Key()
		switch key, _ := v.unwrap(); {
		case method == "call" || method == "apply":
			f.called(call, v)
		case method == "bind":
			f.reach(call.Site, v)
		case key == returned, v.isMethod():
		case v.isContainer():
			f.containerMethod(call, method, v)
		default:
			f.standardMethod(call, method, v)
		}
	}
}

// pass follows an argument into whatever is called.
func (f *tracker) pass(call origin.Call, position int, v value) {
	m := call.Site.Module
	method := ""
	if call.This != 0 {
		method, _ = m.PlainKey(call.Callee)
	}
	if key, _ := v.unwrap(); key == returned && method == "forEach" && position == 0 {
		f.record.escapeByName(call.Site, v) // an array's forEach ignores what the callback returns
		return
	}
	if method == "bind" && position == asThis+1 {
		// f.bind(v) is followed as f.call(v), with unknown arguments.
		call, position = origin.Call{Site: call.Site, Callee: call.This, List: call.Arguments}, asThis
	}
	named := m.Tree.Unparen(call.Callee)
	isCallOrApply := call.Each == 0 && named != m.Tree.Unparen(call.Site.Syntax().A) && !m.IsFunction(named)
	callees := f.viewFor(v).PointsTo(call.Site.To(call.Callee))
	if !slices.ContainsFunc(callees, mayBeCallable) { // the points-to set lacks the callee
		f.record.escape(call.Site, v)
	}
	for _, callee := range callees {
		switch callee.Kind {
		case origin.Function:
			if isCallOrApply { // f.call, too, is a property that can be replaced
				f.record.escapeByName(call.Site, v)
			}
			f.enter(callee.Place, call, position, v)
		case origin.Standard:
			f.passToStandard(callee.Text, call, position, v)
		case origin.Unknown, origin.Instance:
			f.record.escape(call.Site, v)
		}
	}
}

func mayBeCallable(o origin.Value) bool {
	return o.Kind == origin.Function || o.Kind == origin.Standard || o.Kind == origin.Unknown
}

// enter follows an argument into a function of the program.
func (f *tracker) enter(function origin.Place, call origin.Call, position int, v value) {
	m := function.Module
	if !m.IsFunction(function.Node) {
		function.Node = constructorOf(m, function.Node)
	}
	if function.Node == 0 {
		f.record.escape(call.Site, v)
		return
	}
	inside := origin.Place{Module: m, Context: f.local.Enter(function, call)}
	if position == asThis {
		for _, this := range m.BodyOf(function.Node).This {
			f.reach(inside.To(this), v)
		}
		return
	}
	index := 0
	for parameter := range m.List(function.Syntax().B) {
		switch n := m.At(parameter); {
		case n.Kind == syntax.Rest && position == anyPosition:
			f.assign(inside.To(n.A), v.storedUnder(anyIndex))
		case n.Kind == syntax.Rest && position >= index:
			f.assign(inside.To(n.A), v.storedUnder(strconv.Itoa(position-index)))
		case position == index || position == anyPosition:
			f.assign(inside.To(parameter), v)
		}
		index++
	}
	if arguments := m.Scopes[m.ScopeOf(function.Node)].Arguments; arguments != bind.Global {
		key := anyIndex
		if position != anyPosition {
			key = strconv.Itoa(position)
		}
		f.variable(inside, arguments, v.storedUnder(key))
	}
}

// constructorOf returns the constructor that a class declares, or 0.
func constructorOf(m *origin.Module, class syntax.Ref) syntax.Ref {
	for member := range m.List(m.At(class).C) {
		if key, _ := m.PlainKey(member); key == "constructor" && m.At(member).Flags&syntax.Static == 0 {
			return m.At(member).B
		}
	}
	return 0
}

// containerMethod follows a container into one of its methods. One that has items is assumed to be an array.
func (f *tracker) containerMethod(call origin.Call, method string, v value) {
	key, inner := v.unwrap()
	isArray := v.isList() || key == AnyKey
	switch {
	case isArray && origin.IsIteration(method):
		f.iterate(call, method, v)
	case isArray && rearrangingMethods[method]:
		f.reach(call.Site, inner.storedUnder(anyIndex))
	case isArray && pickingMethods[method]:
		f.reach(call.Site, inner)
	case isArray && opaqueMethods[method], method == "hasOwnProperty", key == inSet && method == "has":
	default:
		f.pass(call, asThis, v)
	}
}

var (
	rearrangingMethods = standard.Words(`concat slice`)
	pickingMethods     = standard.Words(`at pop`)
	opaqueMethods      = standard.Words(`indexOf lastIndexOf includes join push`)
)

// iterate follows the items of an array into array.forEach(callback) and its like.
func (f *tracker) iterate(call origin.Call, method string, array value) {
	_, item := array.unwrap()
	each := origin.Call{Site: call.Site, Callee: call.Arguments, Each: call.This}
	const arrayPosition = 2
	f.pass(each, 0, item)
	f.pass(each, arrayPosition, array)
	switch method {
	case "filter":
		f.reach(call.Site, item.storedUnder(anyIndex))
	case "find", "findLast":
		f.reach(call.Site, item)
	}
}

// collected follows what the callback of the iteration at site returns.
func (f *tracker) collected(site origin.Place, v value) {
	switch method, _ := site.Module.PlainKey(origin.CallAt(site).Callee); method {
	case "map":
		f.reach(site, v.storedUnder(anyIndex))
	case "flatMap":
		f.record.escape(site, v)
	}
}
