# install, uninstall   under $(DESTDIR)$(PREFIX)
# deb                  the Debian package, in $(BUILD)/deb
# image                the Dockerfile, built and checked without a Docker engine (needs root)
PREFIX ?= /usr/local
UNIT_DIR ?= $(PREFIX)/lib/systemd/system

INSTALL_ROOT = $(DESTDIR)$(PREFIX)
INSTALLED_PROGRAMS := jerud jeru
COMPLETIONS = $(INSTALL_ROOT)/share/bash-completion/completions
DOCUMENTS = $(INSTALL_ROOT)/share/doc/jeru
MANUAL := $(wildcard README.md openapi.yaml docs examples deploy/*.yaml deploy/*.cfg)
# For the libraries that are compiled in: see install/NOTICES.md.
EMBEDDED_PACKAGES := libc6-dev libgmp-dev libmpfr-dev libjs-codemirror libjs-katex libjs-marked
LICENCE_TEXTS := $(wildcard $(addprefix /usr/share/common-licenses/,LGPL-2.1 LGPL-3 GPL-2 GPL-3))
DEB_SOURCE := $(BUILD)/deb/jeru-$(VERSION)

.PHONY: install uninstall deb image embedded-packages

all: $(BUILD)/jerud.1 $(BUILD)/jeru-zygote.o

$(BUILD)/jerud.1: deploy/install/manual.awk deploy/install/jerud.1.in $(BUILD)/jerud
	$(BUILD)/jerud --help | awk -v version=$(VERSION) -f $< - deploy/install/jerud.1.in >$@

# The LGPL asks that users can link a static program again, with their own glibc, GMP or MPFR.
$(BUILD)/jeru-zygote.o: $(BUILD)/jeru-zygote
	$(CC) -r -nostdlib -Wl,--strip-debug $(call objects,$(ZYGOTE_SOURCES) $(INTERP_SOURCES)) -o $@

# Only the image has it.
$(BUILD)/jerud-reload: $(call objects,deploy/image/reload.c)
	$(CC) $(CFLAGS) $(LDFLAGS) -pie $^ -o $@

install: all
	install -D -t "$(INSTALL_ROOT)/bin" $(addprefix $(BUILD)/,$(INSTALLED_PROGRAMS))
	install -D -t "$(INSTALL_ROOT)/libexec/jeru" $(ZYGOTE) $(WARDEN)
	install -D -m 644 -t "$(INSTALL_ROOT)/lib/jeru" $(BUILD)/jeru-zygote.o
	install -D -m 644 -t "$(INSTALL_ROOT)/share/man/man1" $(BUILD)/jerud.1 cli/jeru.1
	install -D -m 644 deploy/install/jerud.bash "$(COMPLETIONS)/jerud"
	install -m 644 cli/jeru.bash "$(COMPLETIONS)/jeru"
	sed 's|@PREFIX@|$(PREFIX)|' deploy/install/jerud.service.in \
		| install -D -m 644 /dev/stdin "$(DESTDIR)$(UNIT_DIR)/jerud.service"
	install -D -m 644 -t "$(DOCUMENTS)" deploy/install/NOTICES.md
	find $(MANUAL) -type f -exec install -D -m 644 {} "$(DOCUMENTS)/{}" \;
	for notice in $(wildcard $(EMBEDDED_PACKAGES:%=/usr/share/doc/%/copyright)); do \
		package=$$(basename "$${notice%/*}"); \
		install -D -m 644 $$notice "$(DOCUMENTS)/licences/$$package.copyright" || exit; \
	done
	$(if $(LICENCE_TEXTS),install -D -m 644 -t "$(DOCUMENTS)/licences" $(LICENCE_TEXTS))

uninstall:
	for program in $(INSTALLED_PROGRAMS); do \
		rm -f "$(INSTALL_ROOT)/bin/$$program" "$(INSTALL_ROOT)/share/man/man1/$$program.1" \
			"$(COMPLETIONS)/$$program" || exit; \
	done
	rm -f "$(DESTDIR)$(UNIT_DIR)/jerud.service"
	rm -rf "$(INSTALL_ROOT)/libexec/jeru" "$(INSTALL_ROOT)/lib/jeru" "$(DOCUMENTS)"

embedded-packages:
	@echo $(EMBEDDED_PACKAGES)

# Debian's tools want debian/ at the top of the source, so they get a copy that has it there.
deb:
	rm -rf $(BUILD)/deb
	mkdir -p $(DEB_SOURCE)
	tar -c --exclude=node_modules $(filter-out build $(BUILD),$(wildcard *)) | tar -x -C $(DEB_SOURCE)
	cp -R deploy/debian $(DEB_SOURCE)/debian
	cd $(DEB_SOURCE) && env -u MAKEFLAGS dpkg-buildpackage --build=binary --no-sign

image:
	deploy/packages install image
	deploy/image/build $(BUILD)/image
	JERU_IMAGE_STORAGE=$(BUILD)/image $(PYTHON) -m pytest -q -s tests/deploy/image_checks.py
