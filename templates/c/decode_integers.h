// Gives the data of `code`, after any correction.
static inline {{ name }}_status {{ prefix }}_decode({{ code_t }} code, {{ data_t }} *data)
{
    const {{ name }}_status status = {{ prefix }}_correct(&code);
    *data = {{ prefix }}_extract(code);
    return status;
}
