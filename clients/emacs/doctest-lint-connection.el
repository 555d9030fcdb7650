;;; doctest-lint-connection.el --- Talk to doctest-language-server  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; One server for all buffers.  It is asked to count columns in characters, as
;; Emacs does, and gets the whole text of a buffer whenever that has changed.

;;; Code:

(require 'cl-lib)
(require 'flymake)
(require 'jsonrpc)
(require 'subr-x)
(require 'url-util)

(defgroup doctest-lint nil
  "Check, fix and run the examples in documentation."
  :group 'tools)

(defcustom doctest-lint-server-command '("doctest-language-server" "--stdio")
  "The program and arguments that start the server.
Only the global value counts."
  :type '(repeat string)
  :risky t)

(defcustom doctest-lint-auto-run 'off
  "When to run examples without being asked.
Only the global value counts, so that no file of a project can start
a run.  After a change, call `doctest-lint-restart'."
  :type '(choice (const off) (const on-save) (const on-type))
  :risky t)

(defun doctest-lint--command ()
  "Return the user's own command for the server."
  (default-value 'doctest-lint-server-command))

(defun doctest-lint--options ()
  "Return the server's initialization options, from the user's own settings."
  (list :run (pcase (default-value 'doctest-lint-auto-run) ('on-save "onSave") ('on-type "onType") (_ "off"))))

(defconst doctest-lint--patience 60
  "How many seconds to wait for an answer.")

(defvar doctest-lint--connection nil)

(defvar-local doctest-lint--uri nil
  "The URI under which the server has this buffer open.")
(defvar-local doctest-lint--version nil
  "The modification tick of the text that the server has.")

(defun doctest-lint--say (text)
  "Show TEXT in the echo area."
  (message "doctest-lint: %s" (string-remove-prefix "doctest-lint: " text)))

;;;; Positions and edits

(defun doctest-lint--position (point)
  "Return the LSP position of POINT."
  (save-excursion
    (save-restriction
      (widen)
      (goto-char point)
      (forward-line 0)
      (list :line (1- (line-number-at-pos)) :character (- point (point))))))

(defun doctest-lint--point (position)
  "Return the point of the LSP position POSITION."
  (save-excursion
    (save-restriction
      (widen)
      (goto-char (point-min))
      (forward-line (plist-get position :line))
      (min (+ (point) (plist-get position :character)) (point-max)))))

(defun doctest-lint--region (range)
  "Return the LSP range RANGE as (BEGINNING . END)."
  (cons (doctest-lint--point (plist-get range :start)) (doctest-lint--point (plist-get range :end))))

(defun doctest-lint--buffers ()
  "List the buffers that the server has open."
  (cl-remove-if-not (lambda (buffer) (buffer-local-value 'doctest-lint--uri buffer)) (buffer-list)))

(defun doctest-lint--apply-edit (workspace-edit)
  "Apply WORKSPACE-EDIT, unless its buffer has changed.  Return whether it did."
  (let* ((change (aref (plist-get workspace-edit :documentChanges) 0))
         (document (plist-get change :textDocument))
         (buffer (cl-find (plist-get document :uri) (doctest-lint--buffers)
                          :key (lambda (buffer) (buffer-local-value 'doctest-lint--uri buffer)) :test #'equal)))
    (when (and buffer (eql (plist-get document :version) (buffer-chars-modified-tick buffer)))
      (with-current-buffer buffer
        (let ((edits (mapcar (lambda (edit) (cons (doctest-lint--region (plist-get edit :range)) (plist-get edit :newText)))
                             (plist-get change :edits))))
          (undo-boundary)
          (save-excursion
            (save-restriction
              (widen)
              (atomic-change-group
                (pcase-dolist (`((,beginning . ,end) . ,text) (nreverse (cl-stable-sort edits #'< :key #'caar)))
                  (goto-char beginning)
                  (delete-region beginning end)
                  (insert text))))))
        (flymake-start)
        t))))

;;;; The process

(defun doctest-lint--recheck ()
  "Check every buffer again."
  (dolist (buffer (doctest-lint--buffers))
    (when (buffer-live-p buffer)
      (with-current-buffer buffer (when flymake-mode (flymake-start))))))

(defun doctest-lint--redisplay ()
  "Have the colours and values of every buffer asked for again."
  (dolist (buffer (doctest-lint--buffers))
    (with-current-buffer buffer (jit-lock-refontify))))

(defun doctest-lint--on-request (_connection method params)
  "Answer the server's request METHOD with PARAMS."
  (pcase method
    ('workspace/applyEdit (list :applied (or (doctest-lint--apply-edit (plist-get params :edit)) :json-false)))
    ('workspace/diagnostic/refresh (run-at-time 0 nil #'doctest-lint--recheck) nil)
    ('workspace/inlayHint/refresh (doctest-lint--redisplay) nil)))

(defun doctest-lint--on-notification (_connection method params)
  "Handle the server's notification METHOD with PARAMS."
  (when (eq method 'window/showMessage)
    (doctest-lint--say (plist-get params :message))))

(defun doctest-lint--forget-buffers ()
  "Note that the server has no buffer open."
  (dolist (buffer (doctest-lint--buffers))
    (with-current-buffer buffer (setq doctest-lint--uri nil))))

(defun doctest-lint--connect ()
  "Start the server and return the connection."
  (let ((command (doctest-lint--command))
        (default-directory (expand-file-name "~/")))
    (unless (executable-find (car command))
      (doctest-lint--say (format "cannot find %s; install it, or set doctest-lint-server-command" (car command)))
      (user-error "Cannot find %s" (car command)))
    (let ((connection
           (apply #'make-instance 'jsonrpc-process-connection
                  :name "doctest-lint"
                  :process (lambda ()
                             (make-process :name "doctest-lint" :command command :connection-type 'pipe
                                           :coding 'utf-8-emacs-unix :noquery t
                                           :stderr (get-buffer-create "*doctest-lint stderr*")))
                  :request-dispatcher #'doctest-lint--on-request
                  :notification-dispatcher #'doctest-lint--on-notification
                  ;; A log would keep every version of every buffer.
                  (if (slot-exists-p (find-class 'jsonrpc-connection) '-events-buffer-config)
                      '(:events-buffer-config (:size 0))
                    '(:events-buffer-scrollback-size 0)))))
      (jsonrpc-request connection :initialize
                       `( :processId ,(emacs-pid) :rootUri nil
                          :initializationOptions ,(doctest-lint--options)
                          :capabilities ( :general (:positionEncodings ["utf-32"])
                                          :textDocument (:diagnostic (:dynamicRegistration :json-false))
                                          :workspace ( :applyEdit t
                                                       :workspaceEdit (:documentChanges t)
                                                       :inlayHint (:refreshSupport t)
                                                       :diagnostics (:refreshSupport t))))
                       :timeout doctest-lint--patience)
      (jsonrpc-notify connection :initialized (make-hash-table))
      (run-at-time 0 nil #'doctest-lint--redisplay)
      connection)))

(defun doctest-lint--running-p ()
  "Return whether the server is running."
  (and doctest-lint--connection (jsonrpc-running-p doctest-lint--connection)))

(defun doctest-lint-restart ()
  "Start the server of `doctest-lint-mode' anew, with the present settings."
  (interactive)
  (when (doctest-lint--running-p)
    (jsonrpc-shutdown doctest-lint--connection t))
  (doctest-lint--recheck))

;;;; Documents

(defun doctest-lint--buffer-uri ()
  "Return the URI of this buffer.  A remote file counts as an unsaved one."
  (if (and buffer-file-name (not (file-remote-p buffer-file-name)))
      (concat "file://" (unless (string-prefix-p "/" buffer-file-name) "/")
              (mapconcat #'url-hexify-string (split-string buffer-file-name "/") "/"))
    (concat "untitled:" (url-hexify-string (buffer-name)))))

(defun doctest-lint--path (uri)
  "Return the file that URI names."
  (let ((path (decode-coding-string (url-unhex-string (string-remove-prefix "file://" uri)) 'utf-8)))
    (if (eq system-type 'windows-nt) (string-remove-prefix "/" path) path)))

(defun doctest-lint--language ()
  "Return the LSP name of this buffer's language."
  (pcase (replace-regexp-in-string "\\(-ts\\)?-mode\\'" "" (symbol-name major-mode))
    ((or "js" "js2") "javascript")
    ("tsx" "typescriptreact")
    ("gfm" "markdown")
    (name name)))

(defun doctest-lint--identifier ()
  "Return the LSP identifier of this buffer."
  (list :uri doctest-lint--uri))

(defun doctest-lint--sync ()
  "Give the server this buffer's text, after starting it if need be."
  (unless (doctest-lint--running-p)
    (doctest-lint--forget-buffers)
    (setq doctest-lint--connection (doctest-lint--connect)))
  (let ((uri (doctest-lint--buffer-uri))
        (version (buffer-chars-modified-tick)))
    (cl-flet ((text () (save-restriction (widen) (buffer-substring-no-properties (point-min) (point-max)))))
      (cond
       ((not (equal uri doctest-lint--uri))
        (doctest-lint--did-close)
        (jsonrpc-notify doctest-lint--connection :textDocument/didOpen
                        `(:textDocument (:uri ,uri :languageId ,(doctest-lint--language) :version ,version :text ,(text)))))
       ((not (eql version doctest-lint--version))
        (jsonrpc-notify doctest-lint--connection :textDocument/didChange
                        `(:textDocument (:uri ,uri :version ,version) :contentChanges [(:text ,(text))])))))
    (setq doctest-lint--uri uri
          doctest-lint--version version)))

(defun doctest-lint--did-save ()
  "Tell the server that this buffer was saved."
  (when (and doctest-lint--uri (doctest-lint--running-p))
    (doctest-lint--sync)
    (jsonrpc-notify doctest-lint--connection :textDocument/didSave (list :textDocument (doctest-lint--identifier)))))

(defun doctest-lint--did-close ()
  "Tell the server to forget this buffer."
  (when (and doctest-lint--uri (doctest-lint--running-p))
    (jsonrpc-notify doctest-lint--connection :textDocument/didClose (list :textDocument (doctest-lint--identifier))))
  (setq doctest-lint--uri nil))

(provide 'doctest-lint-connection)
;;; doctest-lint-connection.el ends here
