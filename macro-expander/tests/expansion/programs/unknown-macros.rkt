#lang racket/base
(require "absent.rkt")
(struct box3 (items))
(define private 0)
(define-syntax-rule (peek v) (vector-ref v private))
;; What it is handed may be read and assigned; what it is not handed is left alone.
(define (handed v i j) (list (mystery i (vector-ref v 0) peek box3) (vector-ref v j)))
;; In a body it may define what it is handed, for earlier forms too, unless the body does.
(define (defines v)
  (define (early) (vector-length v))
  (mystery vector-length n)
  (define n 1)
  (vector-ref v n))
;; A name that may be rebound keeps its row.
(define (rebinds v) (mystery vector-ref) (vector-ref v 0))
