#lang racket/base
;; Counts samples into equal bins between 0 and 1.
(provide histogram tallest-bin)

(define (histogram samples bins)
  (define counts (make-vector bins 0))
  (for ([sample (in-list samples)])
    (define bin (inexact->exact (floor (* sample bins))))
    (when (and (<= 0 bin) (< bin bins))
      (vector-set! counts bin (add1 (vector-ref counts bin)))))
  counts)

(define (tallest-bin counts)
  (for/fold ([tallest 0]) ([bin (in-range (vector-length counts))])
    (max tallest (vector-ref counts bin))))
