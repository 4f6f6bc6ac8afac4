// Gives the `width` bits of `word` that belong to codeword `index`.
static inline void {{ name }}_take(const uint8_t *word, size_t index, size_t width, uint8_t *part)
{
    for (size_t i = 0; i < (width + 7) / 8; i++) part[i] = 0;
    for (size_t i = 0; i < width; i++) {
        {{ stem }}_add_bit(part, i, {{ stem }}_bit(word, {{ name }}_position(index, width, i)));
    }
}

// Makes `part` the bits of `word` that belong to codeword `index`.
static inline void {{ name }}_place(const uint8_t *part, size_t index, size_t width, uint8_t *word)
{
    for (size_t i = 0; i < width; i++) {
        const size_t at = {{ name }}_position(index, width, i);
        {{ stem }}_add_bit(word, at, {{ stem }}_bit(word, at) ^ {{ stem }}_bit(part, i));
    }
}

// Gives the codewords of `data`.
static inline void {{ name }}_encode(
    const uint8_t data[{{ upper }}_DATA_BYTES], uint8_t code[{{ upper }}_CODE_BYTES])
{
    uint8_t word[{{ upper }}_CODE_BYTES] = {0}, part[{{ sizes }}_CODE_BYTES] = {0};
    for (size_t index = 0; index < {{ upper }}_CODEWORDS; index++) {
        {{ name }}_take(data, index, {{ sizes }}_DATA_BITS, part);
        {{ stem }}_encode(part, part);
        {{ name }}_place(part, index, {{ sizes }}_CODE_BITS, word);
    }
    for (size_t i = 0; i < {{ upper }}_CODE_BYTES; i++) code[i] = word[i];
}

// Gives the codewords' syndromes, side by side.
static inline void {{ name }}_syndrome(
    const uint8_t code[{{ upper }}_CODE_BYTES], uint8_t syndrome[{{ upper }}_CHECK_BYTES])
{
    uint8_t word[{{ upper }}_CHECK_BYTES] = {0}, part[{{ sizes }}_CODE_BYTES];
    for (size_t index = 0; index < {{ upper }}_CODEWORDS; index++) {
        {{ name }}_take(code, index, {{ sizes }}_CODE_BITS, part);
        {{ stem }}_syndrome(part, part);
        for (size_t i = 0; i < {{ sizes }}_CHECK_BITS; i++) {
            {{ stem }}_add_bit(word, index * {{ sizes }}_CHECK_BITS + i, {{ stem }}_bit(part, i));
        }
    }
    for (size_t i = 0; i < {{ upper }}_CHECK_BYTES; i++) syndrome[i] = word[i];
}

// Gives the data bits of `code`, without any correction.
static inline void {{ name }}_extract(
    const uint8_t code[{{ upper }}_CODE_BYTES], uint8_t data[{{ upper }}_DATA_BYTES])
{
    uint8_t word[{{ upper }}_DATA_BYTES] = {0}, part[{{ sizes }}_CODE_BYTES];
    for (size_t index = 0; index < {{ upper }}_CODEWORDS; index++) {
        {{ name }}_take(code, index, {{ sizes }}_CODE_BITS, part);
        {{ stem }}_extract(part, part);
        {{ name }}_place(part, index, {{ sizes }}_DATA_BITS, word);
    }
    for (size_t i = 0; i < {{ upper }}_DATA_BYTES; i++) data[i] = word[i];
}

// Mends `code` in place. One uncorrectable codeword makes the word so; the others are still mended.
static inline {{ name }}_status {{ name }}_correct(uint8_t code[{{ upper }}_CODE_BYTES])
{
    {{ name }}_status worst = {{ upper }}_STATUS_OK;
    uint8_t part[{{ sizes }}_CODE_BYTES];
    for (size_t index = 0; index < {{ upper }}_CODEWORDS; index++) {
        {{ name }}_take(code, index, {{ sizes }}_CODE_BITS, part);
        const {{ name }}_status status = {{ stem }}_correct(part);
        {{ name }}_place(part, index, {{ sizes }}_CODE_BITS, code);
        if (status > worst) worst = status;
    }
    return worst;
}

{% let prefix = name -%}
{% include "c/decode_arrays.h" %}
