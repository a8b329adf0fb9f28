(function () {
console.log('hang');
var o$2 = {get a(){ return o$2.a }};
o$2 = {get a(){ return o$2.a }};
window.f = function(){ return o$2.a };
console.log(1);
console.log('fanout');
var o = {n: 0};
for (var i = 0; i < 100; i++) o.n = o;
console.log(typeof o.n.n.n.n.n.n.n.n, o.n.n.n.n.n.n.n.n === window.f);
o.n = window;
console.log('getter-tree');
var o$1 = {get k0(){ return o$1.k1.k1 }, get k1(){ return o$1.k2.k2 }, get k2(){ return o$1.k3.k3 }, get k3(){ return o$1.k4.k4 }, get k4(){ return o$1.k5.k5 }, get k5(){ return o$1.k6.k6 }, get k6(){ return o$1.k7.k7 }, get k7(){ return o$1.k8.k8 }, get k8(){ return o$1.k9.k9 }, get k9(){ return o$1.k10.k10 }, get k10(){ return o$1.k11.k11 }, get k11(){ return o$1.k12.k12 }, get k12(){ return o$1.k13.k13 }, get k13(){ return o$1.k14.k14 }, get k14(){ return o$1.k15.k15 }, get k15(){ return o$1.k16.k16 }, get k16(){ return o$1.k17.k17 }, get k17(){ return o$1.k18.k18 }, get k18(){ return o$1.k19.k19 }, get k19(){ return o$1.k20.k20 }, get k20(){ return o$1.k21.k21 }, get k21(){ return o$1.k22.k22 }, get k22(){ return o$1.k23.k23 }, get k23(){ return o$1.k24.k24 }, get k24(){ return o$1.k25.k25 }, get k25(){ return o$1.k26.k26 }, get k26(){ return o$1.k27.k27 }, get k27(){ return o$1.k28.k28 }, get k28(){ return o$1.k29.k29 }, get k29(){ return o$1.k30.k30 }, get k30(){ return o$1.k31.k31 }, };
o$1.k31 = o$1;
window.never = function(){ return o$1.k0 };
console.log(1);
})();
