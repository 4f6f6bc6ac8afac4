// The syndrome of each single wrong bit.
static const uint8_t {{ stem }}_columns[{{ sizes }}_CODE_BITS][{{ sizes }}_CHECK_BYTES] = {
{%- for column in code.checker.columns() %}
    {{ literal::bytes(column, 4) }},
{%- endfor %}
};

// Whether up to `most` of the bits below `limit` give `syndrome`; if so, they are added to `error`.
// It recurses no deeper than `most`.
static inline bool {{ stem }}_search(const uint8_t *syndrome, size_t limit, unsigned most, uint8_t *error)
{
    for (size_t bit = 0; bit < limit; bit++) {
        uint8_t rest[{{ sizes }}_CHECK_BYTES];
        unsigned any = 0;
        for (size_t i = 0; i < {{ sizes }}_CHECK_BYTES; i++) {
            rest[i] = (uint8_t)(syndrome[i] ^ {{ stem }}_columns[bit][i]);
            any |= rest[i];
        }
        if (any == 0 || (most > 1 && {{ stem }}_search(rest, bit, most - 1, error))) {
            {{ stem }}_add_bit(error, bit, 1);
            return true;
        }
    }
    return false;
}

// Whether a correctable error gives the nonzero `syndrome`; if so, `error` holds it.
static inline bool {{ stem }}_{{ function }}(
    const uint8_t syndrome[{{ sizes }}_CHECK_BYTES], uint8_t error[{{ sizes }}_CODE_BYTES])
{
    for (size_t i = 0; i < {{ sizes }}_CODE_BYTES; i++) error[i] = 0;
    return {{ stem }}_search(syndrome, {{ sizes }}_CODE_BITS, {{ code.corrects }}, error);
}
