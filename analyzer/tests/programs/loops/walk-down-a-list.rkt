#lang racket/base
;; Each tail of a list of positions holds positions.
(require racket/list)
(provide show)
(define (show v)
  (let loop ([todo (range (vector-length v))])
    (unless (null? todo)
      (display (vector-ref v (car todo))) ; => proved
      (loop (cdr todo)))))
