#lang racket/base
;; Records a wave and draws the histogram of its samples.
(require "histogram.rkt" "recorder.rkt" "signal.rkt")

(define shades " .:-=+*#")

(define (shade count tallest)
  (define level (quotient (* count (string-length shades)) tallest))
  (string-ref shades (max 0 (min level (sub1 (string-length shades))))))

(module+ main
  (for ([step (in-range 500)])
    (record! (abs (sin (/ (+ step 0.5) 7.0)))))
  (define wave (recorded))
  (define counts (histogram (vector->list wave) 40))
  (for ([count (in-vector counts)])
    (display (shade count (tallest-bin counts))))
  (printf "\nenergy: ~a\n" (correlation wave wave)))
