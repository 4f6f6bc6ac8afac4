// Gives the data of `code`, after any correction.
static inline {{ name }}_status {{ prefix }}_decode(
    const uint8_t code[{{ prefix|upper }}_CODE_BYTES], uint8_t data[{{ prefix|upper }}_DATA_BYTES])
{
    uint8_t mended[{{ prefix|upper }}_CODE_BYTES];
    for (size_t i = 0; i < {{ prefix|upper }}_CODE_BYTES; i++) mended[i] = code[i];
    const {{ name }}_status status = {{ prefix }}_correct(mended);
    {{ prefix }}_extract(mended, data);
    return status;
}
