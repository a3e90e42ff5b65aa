#lang racket
;; What generated programs can name: the libraries in their header, under the limits of runtime.rkt.

(require (except-in ffi/vector make-s16vector)
         (except-in racket/fixnum make-fxvector)
         (except-in racket/flonum make-flvector)
         "runtime.rkt")

(provide (except-out (all-from-out racket) #%module-begin)
         (rename-out [#%plain-module-begin #%module-begin])
         (all-from-out ffi/vector racket/fixnum racket/flonum "runtime.rkt"))
