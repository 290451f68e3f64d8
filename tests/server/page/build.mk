# The playground's browser tests, linter and type checker. Only these need Node.
PLAYGROUND_TOOLS := tests/server/page/node_modules
PLAYGROUND_INSTALLED := $(PLAYGROUND_TOOLS)/.package-lock.json

.PHONY: test-playground lint-playground
test: test-playground
lint: lint-playground

test-playground: all $(PLAYGROUND_INSTALLED)
	node --test-reporter=spec tests/server/page/all.js

lint-playground: $(PLAYGROUND_INSTALLED)
	$(PLAYGROUND_TOOLS)/.bin/eslint --max-warnings 0 --config tests/server/page/eslint.config.js \
		server/page tests/server/page
	$(PLAYGROUND_TOOLS)/.bin/tsc --project tests/server/page
