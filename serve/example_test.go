package serve_test

import (
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"

	"github.com/packflat/packflat/serve"
)

func ExampleHandler_Middleware() {
	bundles, err := serve.New("../examples/hello", serve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer bundles.Close()
	site := bundles.Middleware(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_, _ = fmt.Fprint(w, "the rest of the site")
	}))

	for _, path := range []string{"/app.js", "/about"} {
		response := httptest.NewRecorder()
		site.ServeHTTP(response, httptest.NewRequest("GET", "http://localhost"+path, nil))
		fmt.Println(path, response.Code, response.Header().Get("Content-Type"))
	}
	// Output:
	// /app.js 200 text/javascript; charset=utf-8
	// /about 200 text/plain; charset=utf-8
}
