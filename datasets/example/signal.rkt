#lang typed/racket/base
;; Arithmetic on sampled signals.
(provide Signal correlation differences)

(define-type Signal (Vectorof Float))

;; Nothing says that `ys` is as long as `xs`.
(: correlation (-> Signal Signal Float))
(define (correlation xs ys)
  (for/fold ([sum : Float 0.0]) ([i (in-range (vector-length xs))])
    (+ sum (* (vector-ref xs i)
              (vector-ref ys i)))))

;; A fence of n posts has only n - 1 rails, so the last turn of this loop fails.
(: differences (-> Signal (Listof Float)))
(define (differences samples)
  (for/list ([i (in-range (vector-length samples))])
    (- (vector-ref samples (+ i 1))
       (vector-ref samples i))))
