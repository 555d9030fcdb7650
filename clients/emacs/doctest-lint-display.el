;;; doctest-lint-display.el --- Colours and values in examples  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; How `doctest-lint-mode' shows the server's semantic tokens and inlay hints.
;; It asks only about the parts of a buffer that are being displayed.

;;; Code:

(require 'doctest-lint-connection)

(defcustom doctest-lint-colours t
  "Whether the code, prompts and results of examples are coloured."
  :type 'boolean
  :group 'doctest-lint)

(defface doctest-lint-value '((t :inherit shadow))
  "The value of a statement without a claim, after a run."
  :group 'doctest-lint)

(defface doctest-lint-code '((t :inherit default :extend nil))
  "Names and operators in an example."
  :group 'doctest-lint)

(defconst doctest-lint--faces
  [font-lock-keyword-face doctest-lint-code font-lock-string-face font-lock-function-name-face
                          font-lock-constant-face font-lock-comment-face doctest-lint-code]
  "The face of each type in the server's legend.")

(defvar-local doctest-lint--due nil
  "The region that waits to be decorated, as (BEGINNING . END).")

(defun doctest-lint--overlay (beginning end kind &rest properties)
  "Put an overlay of KIND with PROPERTIES from BEGINNING to END."
  (let ((overlay (make-overlay beginning end nil t)))
    (cl-loop for (name value) on `(doctest-lint ,kind evaporate t ,@properties) by #'cddr
             do (overlay-put overlay name value))))

(defun doctest-lint--show-tokens (answer beginning end)
  "Colour the tokens of ANSWER that start between BEGINNING and END."
  (let ((data (plist-get answer :data))
        (column 0))
    (goto-char (point-min))
    (cl-loop for index below (length data) by 5
             do (let ((down (aref data index)))
                  (forward-line down)
                  (setq column (+ (if (> down 0) 0 column) (aref data (+ index 1))))
                  (let ((start (+ (point) column)))
                    (when (and doctest-lint-colours (<= beginning start) (< start end))
                      (doctest-lint--overlay start (+ start (aref data (+ index 2))) 'token
                                             'face (aref doctest-lint--faces (aref data (+ index 3))))))))))

(defun doctest-lint--show-values (hints beginning end)
  "Show those of HINTS that follow a character between BEGINNING and END."
  (cl-loop for hint across hints
           for place = (doctest-lint--point (plist-get hint :position))
           when (and (< beginning place) (<= place end))
           do (doctest-lint--overlay (1- place) place 'value 'after-string
                                     (propertize (concat " " (plist-get hint :label)) 'face 'doctest-lint-value))))

(defun doctest-lint--redraw (beginning end kind method show)
  "Replace the overlays of KIND from BEGINNING to END.
SHOW makes the new ones from the answer to METHOD."
  (let ((buffer (current-buffer))
        (tick (buffer-chars-modified-tick)))
    (jsonrpc-async-request
     doctest-lint--connection method
     `( :textDocument ,(doctest-lint--identifier)
        :range (:start ,(doctest-lint--position beginning) :end ,(doctest-lint--position end)))
     :timeout nil :error-fn #'ignore
     :success-fn
     (lambda (answer)
       (when (buffer-live-p buffer)
         (with-current-buffer buffer
           (save-excursion
             (save-restriction
               (widen)
               (cond ((not doctest-lint--uri))
                     ((eql tick (buffer-chars-modified-tick))
                      (remove-overlays beginning end 'doctest-lint kind)
                      (funcall show answer beginning end))
                     (t (jit-lock-refontify)))))))))))

(defun doctest-lint--decorate-due (buffer)
  "Decorate the region that waits in BUFFER."
  (when (buffer-live-p buffer)
    (with-current-buffer buffer
      (pcase-let ((`(,beginning . ,end) doctest-lint--due))
        (setq doctest-lint--due nil)
        (when (and (bound-and-true-p doctest-lint-mode) (doctest-lint--running-p))
          (doctest-lint--sync)
          (doctest-lint--redraw beginning end 'token :textDocument/semanticTokens/range #'doctest-lint--show-tokens)
          (doctest-lint--redraw beginning end 'value :textDocument/inlayHint #'doctest-lint--show-values))))))

(defun doctest-lint--decorate (beginning end)
  "Plan to decorate the text from BEGINNING to END, for `jit-lock-functions'."
  (unless doctest-lint--due
    (run-with-idle-timer 0.1 nil #'doctest-lint--decorate-due (current-buffer)))
  (setq doctest-lint--due (cons (min beginning (or (car doctest-lint--due) beginning))
                                (max end (or (cdr doctest-lint--due) end))))
  nil)

(defun doctest-lint--undecorate ()
  "Take all colours and values out of this buffer."
  (jit-lock-unregister #'doctest-lint--decorate)
  (save-restriction
    (widen)
    (dolist (kind '(token value)) (remove-overlays nil nil 'doctest-lint kind))))

(provide 'doctest-lint-display)
;;; doctest-lint-display.el ends here
