# Other people's clients for Piston and Judge0, and the linter for the scripts that drive them.
CLIENTS_INSTALLED := tests/server/routes/clients/node_modules/.package-lock.json

.PHONY: lint-clients
test-programs: $(CLIENTS_INSTALLED)
lint: lint-clients

lint-clients: $(CLIENTS_INSTALLED)
	cd tests/server/routes/clients && node_modules/.bin/eslint --max-warnings 0 .
