;; Each entry is a library's file, and the body of a module that imports it. Arguments include wrong
;; ones, so that dropping a guard matters.

("net/base64.rkt"
 (try-each ([size '(0 1 2 3 4 5 53 54 55 200)])
   (base64-decode (base64-encode (apply bytes (for/list ([i size]) (modulo (* 83 i) 256))))))
 (try-each ([text '(#"" #"=" #"QQ" #"QQ==QQ" #"\0\377 +/-_z9\r\n")]) (base64-decode text)))

("net/qp.rkt"
 (define texts (list #"" #"a" #"a \n" #"\t" #"\r\n\377=" #"=" #"=4" #"=4f=\r\n=\n=zz" (make-bytes 90 200)))
 (try-each ([text texts]) (qp-decode (qp-encode text)) (qp-decode text)))

("file/md5.rkt"
 (try-each ([size '(0 1 55 56 63 64 65 130)] [hex? '(#t #f)]) (md5 (make-bytes size 255) hex?)))

("racket/string.rkt"
 (define texts '("" " " "a" "  " "ab" " a " "aab" "abab" "a  b " "abaabaaab"))
 (try-each ([a texts]) (string-trim a) (string-split a) (string-normalize-spaces a))
 (try-each ([a texts] [b texts])
   (string-prefix? a b) (string-suffix? a b) (string-contains? a b) (string-replace a b "x")
   (string-contains? (string-append a a a a "c" b a) (string-append a a b))
   (string-trim a b) (string-trim a b #:repeat? #t) (string-split a b)))

("data/heap.rkt"
 (try-each ([size '(0 1 2 3 4 5 8 9 33)])
   (let* ([numbers (build-vector size (λ (i) (modulo (* 7 i) 11)))] [heap (vector->heap <= numbers)])
     (try (heap-min heap)
          (heap-add-all! heap numbers)
          (heap-add-all! heap (heap-copy heap))
          (heap->vector heap))
     (try-each ([n 12]) (heap-add! heap n) (heap-remove! heap (- 11 n)) (heap-remove-eq! heap n))
     (try-each ([_ (* 4 (+ size 1))]) (heap-remove-min! heap) (heap-min heap))
     (heap-sort! numbers <))))

("file/gunzip.rkt"
 (require file/gzip)
 (define (deflated data)
   (define out (open-output-bytes))
   (deflate (open-input-bytes data) out)
   (get-output-bytes out))
 (random-seed 1)
 (try-each ([data (list #"" #"abcabcabc"
                        (apply bytes (for/list ([_ 300]) (random 256)))
                        (apply bytes (for/list ([_ 900]) (random (add1 (random 20))))))])
   (inflate (open-input-bytes (deflated data)) (open-output-bytes))
   (inflate (open-input-bytes data) (open-output-bytes))))

("file/gzip.rkt"
 (random-seed 1)
 (try-each ([data (list #"abcabcabc" (apply bytes (for/list ([_ 900]) (random (add1 (random 60))))))])
   (gzip-through-ports (open-input-bytes data) (open-output-bytes) #f 0)))

("file/gif.rkt"
 (try-each ([pixels '(0 1 6)] [stride '(1 37)])
   (let ([argb (apply bytes (for/list ([i (* 4 pixels)]) (- 255 (modulo (* stride i) 256))))])
     (define-values (indices colors transparent) (quantize argb))
     (define gif (gif-start (open-output-bytes) pixels 1 0 #f))
     (gif-add-control gif 'any #f 0 transparent)
     (gif-add-image gif 0 0 pixels 1 #f colors indices)
     (gif-end gif))))

("rnrs/bytevectors-6.rkt"
 (try-each ([size '(0 1 3 4 8)] [order '(big little)])
   (let ([data (make-bytes size 200)])
     (try (bytevector->u8-list data) (utf16->string data order) (utf32->string data order))
     (try-each ([mark '(#"\377\376" #"\376\377" #"\0\0\376\377" #"\377\376\0\0" #"\0\0\376")])
       (utf16->string (bytes-append mark data) order) (utf32->string (bytes-append mark data) order))
     (try (string->utf16 (make-string size #\U10000) order) (string->utf32 (make-string size) order))
     (try-each ([at (list -1 0 1 (- size 1) size)] [width '(0 1 3)])
       (bytevector-uint-ref data at order width) (bytevector-sint-ref data at order width)
       (bytevector-uint-set! data at 1 order width) (bytevector-sint-set! data at -1 order width)
       (bytevector-s8-ref data at) (bytevector-s8-set! data at -1)))))

("srfi/13/string.rkt"
 (require srfi/14)
 (define texts '("" "a" "ab" "Ab a" "abaab"))
 (try-each ([s texts] [range '(() (1) (0 0) (1 2) (-1) (0 6) (2 1))])
   (let ([call (λ (f . arguments) (try (apply f (append arguments range))))])
     (for ([test (list #\a char-set:lower-case char-alphabetic?)])
       (for ([f (list string-index string-index-right string-skip string-skip-right string-count
                      string-trim string-trim-right string-trim-both)])
         (call f s test))
       (for ([f (list string-every string-any string-filter string-delete)]) (call f test s)))
     (for ([f (list string-map string-map! string-for-each)]) (call f char-upcase (string-copy s)))
     (for ([f (list string-fold string-fold-right)]) (call f cons '() s))
     (for ([f (list string-reverse string-reverse! string-titlecase string-tokenize)])
       (call f (string-copy s)))
     (for* ([f (list string-prefix-length string-suffix-length string-prefix-length-ci
                     string-suffix-length-ci string-contains string-contains-ci string< string-ci<)]
            [other '("" "ab" "aab")])
       (call f s other))
     (call string-hash s 0)
     (call xsubstring s -2 7)
     (call string-copy! (make-string 4) 1 s)))
 (try-each ([size '(0 1 45 130)])
   (string-tabulate integer->char size)
   (string-unfold (λ (i) (= i size)) integer->char add1 0 "a")
   (string-unfold-right (λ (i) (= i size)) integer->char add1 0 "a")
   (reverse-list->string (build-list size integer->char))
   (make-kmp-restart-vector (make-string size #\a))
   (string-concatenate-reverse texts "end" size)))
