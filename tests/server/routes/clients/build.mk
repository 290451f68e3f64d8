# Other people's clients for Piston and Judge0, and the linter for the scripts that drive them.
COMPAT_TOOLS := tests/server/routes/clients/node_modules
COMPAT_INSTALLED := $(COMPAT_TOOLS)/.package-lock.json

.PHONY: lint-compat
test-programs: $(COMPAT_INSTALLED)
lint: lint-compat

$(COMPAT_INSTALLED): tests/server/routes/clients/package.json tests/server/routes/clients/package-lock.json
	cd tests/server/routes/clients && npm ci --ignore-scripts --no-audit --no-fund
	@touch $@

lint-compat: $(COMPAT_INSTALLED)
	cd tests/server/routes/clients && node_modules/.bin/eslint --max-warnings 0 .
