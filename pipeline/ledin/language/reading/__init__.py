"""From a formula as it was typed to its tree. docs/syntax.md describes what is read.

The parser is our own, by recursive descent, as the syntax is not context-free: the catalog decides where
`nkF` splits, the letter of a sum decides where its body ends, and TeX takes one character as an argument.
Lark's import alone also takes longer than most sums do. No text is ever evaluated as code.
"""
