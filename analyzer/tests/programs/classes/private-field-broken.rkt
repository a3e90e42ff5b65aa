#lang racket/base
;; Anyone can assign a public field.
(require racket/class)
(provide lamp%)
(define lamp%
  (class object%
    (field [state 0])
    (super-new)
    (define/public (name)
      (vector-ref '#(off on) state)))) ; => fails
(module+ main (let ([lamp (new lamp%)]) (set-field! state lamp 2) (send lamp name)))
