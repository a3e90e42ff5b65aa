#lang racket/base
;; One turn goes on with another list.
(require racket/list)
(provide show)
(define (show v)
  (let loop ([todo (range (vector-length v))])
    (unless (null? todo)
      (display (vector-ref v (car todo))) ; => fails
      (loop (map add1 todo)))))
(module+ main (show (vector 1)))
