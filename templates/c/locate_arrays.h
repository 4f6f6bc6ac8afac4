// Whether a correctable error gives the nonzero `syndrome`; if so, `error` holds it.
// The wrong bit is the one whose column of the checker equals the syndrome.
static inline bool {{ name }}_locate(
    const uint8_t syndrome[{{ upper }}_CHECK_BYTES], uint8_t error[{{ upper }}_CODE_BYTES])
{
    unsigned any = 0;
    for (size_t i = 0; i < {{ upper }}_CODE_BYTES; i++) {
        unsigned equal = 0xFFu;
        for (size_t row = 0; row < {{ upper }}_CHECK_BITS; row++) {
            const unsigned columns = {{ name }}_checker_rows[row][i];
            equal &= {{ name }}_bit(syndrome, row) ? columns : ~columns;
        }
        error[i] = (uint8_t)equal;
        any |= equal;
    }
    return any != 0;
}
