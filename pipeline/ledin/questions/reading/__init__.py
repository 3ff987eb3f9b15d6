"""From a text as it was typed to what it asks. docs/syntax.md describes what is read.

Each step runs once, in this order, and statement.py leads through them:

    markup → tokens → sentences → formulas → roles → names

On the way, each reading passes the rules of doubts.py.

Sentences have a grammar, in sentence.lark, whose leaves are kinds of tokens. Formulas have a parser of our
own, by recursive descent, as their syntax is not context-free: the catalog decides where `nkF` splits, the
letter of a sum decides where its body ends, and TeX takes one character as an argument. No text is evaluated
as code.
"""
