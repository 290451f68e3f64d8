# For the versions of problems. libmicrohttpd brings it in any case.
SERVER_LIBS += -lgnutls
