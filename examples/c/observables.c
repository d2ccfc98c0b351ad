#include <stdio.h>
#include <ttspin/ttspin.h>

int main(void) {
  const double cos_theta = 0.5;
  double results[TTSPIN_OBSERVABLE_COUNT];
  char text[64];
  if (ttspin_observables(500, &cos_theta, "pol_e=-80% pol_p=30%", results) != TTSPIN_OK ||
      ttspin_proven("tt_11U", "v=0.01", 40, text, sizeof text) != TTSPIN_OK) {
    puts(ttspin_message());
    return 1;
  }
  printf("dsigma/dcos = %.12g fb, O_ll = %.12g\ntt_11U = %s\n", results[0], results[15], text);
  return 0;
}
