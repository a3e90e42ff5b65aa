#lang racket/base
(require racket/list)
(provide (prefix-out lib: (combine-out size (struct-out cell)))
         (except-out (all-from-out racket/list) first)
         (rename-out [size first]))
(define size 3)
(struct cell (value))
(module+ extra (provide more) (define more size))
