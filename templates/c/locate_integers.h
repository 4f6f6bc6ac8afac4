// The correctable error that gives `syndrome`, or 0 if there is none.
static inline {{ code_t }} {{ stem }}_locate({{ check_t }} syndrome)
{
    switch (syndrome) {
{%- for (syndrome, error) in self.errors() %}
    case {{ syndrome }}: return {{ error }};
{%- endfor %}
    default: return 0;
    }
}
