# The page, its libraries, the examples, the guides and openapi.yaml are packed into the daemon.
CODEMIRROR ?= /usr/share/javascript/codemirror
MARKED ?= /usr/share/javascript/marked
KATEX ?= /usr/share/javascript/katex
PLAYGROUND := $(BUILD)/playground

PLAYGROUND_EXAMPLES := $(sort $(wildcard $(foreach ending,jeru stalch stksc sta stare in, \
	$(patsubst interp/%/about.c,examples/%/*.$(ending),$(wildcard interp/*/about.c)))))
PLAYGROUND_GUIDES := $(sort $(filter-out %/adding.md,$(wildcard docs/languages/*.md)))
PLAYGROUND_ASSETS := openapi.yaml \
	$(sort $(filter-out %/package.json,$(wildcard server/page/*.* server/page/*/*.*))) \
	$(sort $(wildcard $(KATEX)/fonts/*.woff2)) $(addprefix $(PLAYGROUND)/, \
	codemirror.js codemirror.css marked.js katex.js katex.css examples.json guides.json openapi.json \
	words.json)

generated: $(BUILD)/generated/playground.inc

$(BUILD)/generated/playground.inc: server/routes/playground/generate/pack $(PLAYGROUND_ASSETS) \
		$(PLAYGROUND)/inputs
	@mkdir -p $(@D)
	$< $(PLAYGROUND)/archive $(PLAYGROUND_ASSETS) >$@

# Rewritten only when the list changes, so that removing a file is noticed too.
.PHONY: playground-inputs
$(PLAYGROUND)/inputs: playground-inputs
	@mkdir -p $(@D)
	@list='$(PLAYGROUND_ASSETS) $(PLAYGROUND_EXAMPLES) $(PLAYGROUND_GUIDES)'; \
		[ "$$list" = "$$(cat $@ 2>/dev/null)" ] || echo "$$list" >$@

CODEMIRROR_SCRIPTS := $(addprefix $(CODEMIRROR)/, \
	lib/codemirror.js addon/mode/simple.js addon/edit/matchbrackets.js addon/hint/show-hint.js)

# Through `wildcard`, so that build-packages is the one to say that the editor is missing.
$(PLAYGROUND)/codemirror.js: $(wildcard $(CODEMIRROR_SCRIPTS)) server/routes/playground/build.mk \
		| build-packages
	@mkdir -p $(@D)
	cat $(CODEMIRROR_SCRIPTS) >$@

$(PLAYGROUND)/codemirror.css: $(wildcard $(CODEMIRROR)/lib/codemirror.css) | build-packages
	@mkdir -p $(@D)
	cat $(CODEMIRROR)/lib/codemirror.css >$@

$(PLAYGROUND)/marked.js: $(wildcard $(MARKED)/marked.min.js) | build-packages
	@mkdir -p $(@D)
	cat $(MARKED)/marked.min.js >$@

$(PLAYGROUND)/katex.js: $(wildcard $(KATEX)/katex.min.js) | build-packages
	@mkdir -p $(@D)
	cat $(KATEX)/katex.min.js >$@

# Of each font's three formats only woff2 is packed, and it stands beside the style sheet.
$(PLAYGROUND)/katex.css: $(wildcard $(KATEX)/katex.min.css) | build-packages
	@mkdir -p $(@D)
	sed -E 's|,url\([^)]*\) format\([^)]*\)||g; s|url\(fonts/|url(|g' $(KATEX)/katex.min.css >$@

$(PLAYGROUND)/examples.json: $(PLAYGROUND)/files_to_json $(PLAYGROUND_EXAMPLES) $(PLAYGROUND)/inputs
	$< $(PLAYGROUND_EXAMPLES) >$@

$(PLAYGROUND)/guides.json: $(PLAYGROUND)/files_to_json $(PLAYGROUND_GUIDES) $(PLAYGROUND)/inputs
	$< $(PLAYGROUND_GUIDES) >$@

$(PLAYGROUND)/openapi.json: $(PLAYGROUND)/yaml_to_json openapi.yaml
	$< <openapi.yaml >$@

$(PLAYGROUND)/words.json: $(PLAYGROUND)/words_to_json
	$< >$@

$(PLAYGROUND)/words_to_json: interp/jeru/words.c interp/jeru/words.h

$(addprefix $(PLAYGROUND)/,files_to_json words_to_json yaml_to_json): $(PLAYGROUND)/%: \
		server/routes/playground/generate/%.c | build-packages
	@mkdir -p $(@D)
	$(CC) $(PROJECT_FLAGS) $(filter %.c,$^) -ljansson -lyaml -o $@
