# libcurl is loaded only when callbacks are on. GnuTLS, which signs them, comes with libmicrohttpd.
SERVER_LIBS += -lgnutls
