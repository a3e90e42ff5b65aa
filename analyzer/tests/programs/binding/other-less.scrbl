#lang scribble/text
@(provide (rename-out [<= <]))
