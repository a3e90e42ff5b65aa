#lang racket/base
;; It also leaves in a list.
(provide run)
(define (run v i)
  (define (get) (vector-ref v i)) ; => fails
  (if (< -1 i (vector-length v)) (list (get)) (list get)))
(module+ main ((car (run (vector) 0))))
