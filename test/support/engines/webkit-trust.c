/*
 * GnuTLS, which checks WebKitGTK's certificates, has no setting for another trust store. Preloaded into the
 * browser under test, this makes the file in TRUSTED_ROOT its only one. The checking itself is untouched.
 */
char *getenv(const char *name);
int gnutls_x509_trust_list_add_trust_file(void *list, const char *roots, const char *revoked, int format,
                                          unsigned flags, unsigned verify_flags);

enum { PEM = 1 };

int gnutls_x509_trust_list_add_system_trust(void *list, unsigned flags, unsigned verify_flags) {
  return gnutls_x509_trust_list_add_trust_file(list, getenv("TRUSTED_ROOT"), 0, PEM, flags, verify_flags);
}
