#lang racket/base
;; Exercises data-lib, and prints what it computes. Calls that fail print only that they did.
(require data/gvector data/heap data/interval-map data/order data/skip-list data/splay-tree
         data/union-find racket/dict racket/list)

(random-seed 1)
(define numbers (for/list ([_ 500]) (random 1000)))
(define-syntax-rule (show expression)
  (writeln (with-handlers ([exn:fail? (λ (_) 'failed)]) expression)))

(define heap (vector->heap <= (list->vector numbers)))
(heap-add-all! heap (take numbers 50))
(for ([n (take numbers 20)]) (heap-remove! heap n))
(show (for/list ([n (in-heap/consume! heap)]) n))
(show (heap-min heap))
(show (let ([v (list->vector numbers)]) (heap-sort! v <) v))

(define gvector (list->gvector numbers))
(for ([i 100]) (gvector-insert! gvector (* 2 i) i) (gvector-remove! gvector (* 3 i)))
(show (gvector->vector gvector))
(show (gvector-ref gvector 9999 'none))
(show (gvector-ref gvector 9999))

(for ([table (list (make-skip-list) (make-adjustable-skip-list) (make-splay-tree)
                   (make-adjustable-splay-tree))])
  (for ([n numbers] [i (in-naturals)]) (dict-set! table n i))
  (for ([n (take numbers 200)]) (dict-remove! table n))
  (show (dict->list table)))

(define intervals (make-interval-map))
(for ([n numbers]) (interval-map-set! intervals n (+ n 7) n))
(interval-map-contract! intervals 100 300)
(show (dict->list intervals))

(show (for/list ([a numbers] [b (cdr numbers)])
        (datum-order (make-vector (modulo a 4) a) (make-vector (modulo b 4) a))))

(define sets (build-vector 1000 uf-new))
(for ([a numbers] [b (reverse numbers)]) (uf-union! (vector-ref sets a) (vector-ref sets b)))
(show (for/list ([set sets]) (uf-find set)))
