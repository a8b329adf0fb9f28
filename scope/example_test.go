package scope_test

import (
	"fmt"
	"log"

	"github.com/packflat/packflat/scope"
)

func ExampleCache_Analyze() {
	var cache scope.Cache
	module, err := cache.Analyze(`
		var path = require('path')
		function home(process) { return process.env.HOME }
		if (DEBUG) require('./debug')
		console.log(home)`, scope.Options{Define: map[string]string{"DEBUG": "false"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(module.Requires), module.Requires[0].Specifier, module.Bindings, module.Globals)
	// Output: 1 path [home path] [console]
}
