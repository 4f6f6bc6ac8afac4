typedef enum {
    {{ upper }}_STATUS_OK,            // the word is a codeword
    {{ upper }}_STATUS_CORRECTED,     // it had an error, which was mended
    {{ upper }}_STATUS_UNCORRECTABLE  // it is no codeword, and was left as received
} {{ name }}_status;
