# GnuTLS, under libmicrohttpd, has loaded it already.
SERVER_LIBS += -lunistring
