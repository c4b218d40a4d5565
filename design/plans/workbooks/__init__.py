"""The department's forms as workbooks."""
